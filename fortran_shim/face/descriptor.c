/* Where a Fortran array lies, and what it holds. The layout of a descriptor is the Fortran compiler's own. */
#include <stddef.h>
#include <stdint.h>

#include "../kernel/generated/numbers.h"

typedef struct { /* view_t */
    int64_t address, element, rank, extent[VIEW_RANK], stride[VIEW_RANK];
} view_t;

static int element_of(int is_real, int is_whole, size_t bytes)
{
    if (is_real)
        return bytes == 8 ? REAL64_ELEMENT : bytes == 4 ? REAL32_ELEMENT : OTHER_ELEMENT;
    switch (is_whole ? bytes : 0) {
    case 1: return INT8_ELEMENT;
    case 2: return INT16_ELEMENT;
    case 4: return INT32_ELEMENT;
    case 8: return INT64_ELEMENT;
    default: return OTHER_ELEMENT;
    }
}

#ifdef FRAZIL_FORTRAN_BINDING /* the build names the compiler's ISO_Fortran_binding.h */
#include FRAZIL_FORTRAN_BINDING
typedef CFI_cdesc_t descriptor_t;
#define EXTENT(array, axis) array->dim[axis].extent
#define STRIDE(array, axis) array->dim[axis].sm

/* The standard gives logicals of most kinds no code. */
static int element_in(const descriptor_t *array)
{
    int type = array->type;
    int is_whole = type == CFI_type_Bool || type == CFI_type_int || type == CFI_type_int8_t || type == CFI_type_int32_t ||
                   type == CFI_type_int64_t || type == CFI_type_int_least32_t || type == CFI_type_int_least64_t ||
                   type == CFI_type_int16_t || type == CFI_type_int_least16_t;
    return element_of(type == CFI_type_double || type == CFI_type_float, is_whole, array->elem_len);
}
#else
/* gfortran's own, since release 8. Before release 12 its conversion to the standard's kills the program. */
typedef struct {
    void *base_addr;
    size_t offset, elem_len;
    int version;
    signed char rank, type;
    short attribute;
    ptrdiff_t span;
    struct {
        ptrdiff_t stride, lower, upper;
    } dim[];
} descriptor_t;
#define EXTENT(array, axis) extent_of(array, axis)
#define STRIDE(array, axis) array->dim[axis].stride * array->span

/* An assumed-size array is contiguous, and ends at -1 whatever its lower bound. Nothing tells it from another such
   array, like a(3:1), which is described as (1:-1); so both get the extent -1, and are refused. */
static int64_t extent_of(const descriptor_t *array, int wanted)
{
    int64_t extent = 1, cells = 1, is_contiguous = array->span == (ptrdiff_t)array->elem_len;
    for (int axis = 0; axis <= wanted; axis++) {
        cells *= extent;
        is_contiguous &= array->dim[axis].stride == cells;
        extent = array->dim[axis].upper - array->dim[axis].lower + 1;
        extent = extent > 0 ? extent : 0;
    }
    return wanted == array->rank - 1 && array->dim[wanted].upper == -1 && is_contiguous && cells ? -1 : extent;
}

/* Before release 12, a scalar that is a dummy argument, a pointer or allocatable has none of these types. */
static int element_in(const descriptor_t *array)
{
    enum { INTEGER = 1, LOGICAL, REAL };
    return element_of(array->type == REAL, array->type == INTEGER || array->type == LOGICAL, array->elem_len);
}
#endif

/* Hidden, because a host on another compiler has a copy of its own, for other descriptors. */
__attribute__((visibility("hidden"))) void frazil_describe_(const descriptor_t *array, view_t *view)
{
    *view = (view_t){(intptr_t)array->base_addr, element_in(array), array->rank, {0}, {0}};
    for (int axis = 0; axis < array->rank && axis < VIEW_RANK; axis++) {
        view->extent[axis] = EXTENT(array, axis);
        view->stride[axis] = STRIDE(array, axis);
        if (view->element != OTHER_ELEMENT && view->stride[axis] % (int64_t)array->elem_len)
            view->element = OTHER_ELEMENT; /* a member of a packed type */
    }
}
