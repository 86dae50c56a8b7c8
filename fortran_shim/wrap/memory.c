/* _frazil_native._memory: tells quickly whether arrays view the same memory as before. In Python that takes longer than
   the step of a small tile. */
#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#include <Python.h>
#include <numpy/arrayobject.h>

static PyObject *fingerprint(PyObject *Py_UNUSED(module), PyObject *const *arrays, Py_ssize_t count)
{
    Py_ssize_t words = 0;
    for (Py_ssize_t n = 0; n < count; n++) {
        if (!PyArray_Check(arrays[n]))
            return PyErr_Format(PyExc_TypeError, "argument %zd is not an array", n);
        words += 3 + 2 * PyArray_NDIM((PyArrayObject *)arrays[n]);
    }
    PyObject *result = PyBytes_FromStringAndSize(NULL, words * (Py_ssize_t)sizeof(npy_intp));
    char *next = result ? PyBytes_AS_STRING(result) : NULL;
    for (Py_ssize_t n = 0; result && n < count; n++) {
        PyArrayObject *array = (PyArrayObject *)arrays[n];
        npy_intp head[] = {(npy_intp)PyArray_DATA(array), PyArray_TYPE(array), PyArray_NDIM(array)};
        size_t axes = (size_t)head[2] * sizeof(npy_intp);
        memcpy(next, head, sizeof head);
        if (axes) {
            memcpy(next + sizeof head, PyArray_DIMS(array), axes);
            memcpy(next + sizeof head + axes, PyArray_STRIDES(array), axes);
        }
        next += sizeof head + 2 * axes;
    }
    return result;
}

static PyMethodDef methods[] = {
    {"fingerprint", (PyCFunction)(void (*)(void))fingerprint, METH_FASTCALL, "The addresses, types, shapes and strides."},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_memory", .m_methods = methods};

PyMODINIT_FUNC PyInit__memory(void)
{
    import_array();
    return PyModule_Create(&definition);
}
