/* _frazil_native._functions: what would take Python longer than the kernel takes over a few cells.
   on_numbers and on_arrays run a function of one cell. Filling a job through f90wrap takes ten times as long as a cell
   does, and holds the GIL. They know no function: engine/kernel.py passes a task, the bytes of some int64 that
   functions.f90 reads. Both give the kernel's instruction set, negative after a fault. */
#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#include <Python.h>
#include <numpy/arrayobject.h>

#include "../kernel/generated/numbers.h"

enum { MAX_ARRAYS = 8 };

int frazil_run_function(const int64_t *task, int axes, const int64_t *extent, int arrays, const int64_t *address,
                        const int64_t *element, int64_t stride[][MAX_RANK]);

/* Reads (task, tuple), and gives the number of the task's arrays, or 0 with an exception. */
static int read_arguments(PyObject *const *arguments, Py_ssize_t count, int64_t task[2 + MAX_ARRAYS])
{
    if (count == 2 && PyBytes_Check(arguments[0]) && PyTuple_Check(arguments[1])) {
        Py_ssize_t arrays = PyBytes_GET_SIZE(arguments[0]) / (Py_ssize_t)sizeof *task - 2;
        if (arrays > 0 && arrays <= MAX_ARRAYS && PyTuple_GET_SIZE(arguments[1]) <= arrays) {
            memcpy(task, PyBytes_AS_STRING(arguments[0]), (size_t)(2 + arrays) * sizeof *task);
            return (int)arrays;
        }
    }
    PyErr_SetString(PyExc_TypeError, "expected a task and a tuple of its arguments");
    return 0;
}

static PyObject *on_numbers(PyObject *Py_UNUSED(module), PyObject *const *arguments, Py_ssize_t count)
{
    int64_t task[2 + MAX_ARRAYS], address[MAX_ARRAYS], element[MAX_ARRAYS], extent[1] = {1}, stride[MAX_ARRAYS][MAX_RANK];
    double cell[MAX_ARRAYS];
    int arrays = read_arguments(arguments, count, task);
    if (!arrays)
        return NULL;
    int given = (int)PyTuple_GET_SIZE(arguments[1]);
    for (int n = 0; n < arrays; n++) {
        cell[n] = n < given ? PyFloat_AsDouble(PyTuple_GET_ITEM(arguments[1], n)) : NAN;
        if (PyErr_Occurred())
            return NULL;
        address[n] = (intptr_t)&cell[n];
        element[n] = REAL64_ELEMENT;
    }
    int isa = frazil_run_function(task, 0, extent, arrays, address, element, stride);

    PyArray_Descr *float64 = PyArray_DescrFromType(NPY_DOUBLE);
    PyObject *results = PyTuple_New(arrays - given);
    for (int n = given; results && n < arrays; n++) {
        PyObject *result = PyArray_Scalar(&cell[n], float64, NULL);
        if (result)
            PyTuple_SET_ITEM(results, n - given, result);
        else
            Py_CLEAR(results);
    }
    Py_DECREF(float64);
    return results ? Py_BuildValue("iN", isa, results) : NULL;
}

static int element_of(PyObject *object)
{
    if (!PyArray_Check(object) || !PyArray_ISBEHAVED_RO((PyArrayObject *)object))
        return OTHER_ELEMENT;
    int type = PyArray_TYPE((PyArrayObject *)object);
    return type == NPY_DOUBLE ? REAL64_ELEMENT : type == NPY_FLOAT ? REAL32_ELEMENT : OTHER_ELEMENT;
}

static PyObject *on_arrays(PyObject *Py_UNUSED(module), PyObject *const *arguments, Py_ssize_t count)
{
    int64_t task[2 + MAX_ARRAYS], address[MAX_ARRAYS], element[MAX_ARRAYS], extent[MAX_RANK], stride[MAX_ARRAYS][MAX_RANK];
    PyArrayObject *array[MAX_ARRAYS];
    int arrays = read_arguments(arguments, count, task), axes = 0, isa;
    if (!arrays)
        return NULL;
    for (int n = 0; n < arrays; n++) {
        PyObject *object = PyTuple_GetItem(arguments[1], n);
        if (!object || (element[n] = element_of(object)) == OTHER_ELEMENT)
            return PyErr_Format(PyExc_TypeError, "argument %d is not an aligned array of float64 or float32", n);
        array[n] = (PyArrayObject *)object;
        address[n] = (intptr_t)PyArray_DATA(array[n]);
    }
    PyArrayObject *result = array[arrays - 1];
    for (int back = PyArray_NDIM(result); back > 0; back--) {
        npy_intp length = PyArray_DIM(result, PyArray_NDIM(result) - back);
        if (length == 1)
            continue;
        if (axes == MAX_RANK)
            return PyErr_Format(PyExc_ValueError, "more than %d long axes", MAX_RANK);
        for (int n = 0; n < arrays; n++) {
            int axis = PyArray_NDIM(array[n]) - back;
            stride[n][axes] = axis >= 0 && PyArray_DIM(array[n], axis) == length ? PyArray_STRIDE(array[n], axis) : 0;
        }
        extent[axes++] = length;
    }
    Py_BEGIN_ALLOW_THREADS
    isa = frazil_run_function(task, axes, extent, arrays, address, element, stride);
    Py_END_ALLOW_THREADS
    return PyLong_FromLong(isa);
}

/* Tells whether arrays view the same memory as before. */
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
    {"on_numbers", (PyCFunction)(void (*)(void))on_numbers, METH_FASTCALL, "(task, numbers) -> isa, results"},
    {"on_arrays", (PyCFunction)(void (*)(void))on_arrays, METH_FASTCALL,
     "(task, arrays) -> isa. The results come last, and the others broadcast to their shape."},
    {"fingerprint", (PyCFunction)(void (*)(void))fingerprint, METH_FASTCALL, "The addresses, types, shapes and strides."},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_functions", .m_methods = methods};

PyMODINIT_FUNC PyInit__functions(void)
{
    import_array();
    return PyModule_Create(&definition);
}
