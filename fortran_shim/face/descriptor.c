/* Where a Fortran array lies, and what it holds. The layout of a descriptor is the Fortran compiler's own,
   so the build names that compiler's ISO_Fortran_binding.h. */
#include <stdint.h>
#include FRAZIL_FORTRAN_BINDING

/* These mirror views.f90. */
enum { VIEW_RANK = 4 };
enum { OTHER = -1, REAL64 = 1, REAL32 = 2, INT8 = 3, INT32 = 4, INT64 = 5, INT16 = 6 };
typedef struct {
    int64_t address, element, rank, extent[VIEW_RANK], stride[VIEW_RANK];
} view_t;

/* The standard gives logicals of most kinds no code. */
static int is_whole(int type)
{
#ifdef CFI_type_mask
    return (type & CFI_type_mask) == CFI_type_Integer || (type & CFI_type_mask) == CFI_type_Logical;
#else
    return type == CFI_type_Bool || type == CFI_type_int || type == CFI_type_int8_t || type == CFI_type_int32_t ||
           type == CFI_type_int64_t || type == CFI_type_int_least32_t || type == CFI_type_int_least64_t ||
           type == CFI_type_int16_t || type == CFI_type_int_least16_t;
#endif
}

static int element_of(const CFI_cdesc_t *array)
{
    if (array->type == CFI_type_double)
        return REAL64;
    if (array->type == CFI_type_float)
        return REAL32;
    if (!is_whole(array->type))
        return OTHER;
    if (array->elem_len == 2)
        return INT16;
    return array->elem_len == 1 ? INT8 : array->elem_len == 4 ? INT32 : array->elem_len == 8 ? INT64 : OTHER;
}

/* Hidden, because a host on another compiler has a copy of its own, for other descriptors. */
__attribute__((visibility("hidden"))) void frazil_describe(const CFI_cdesc_t *array, view_t *view)
{
    *view = (view_t){(intptr_t)array->base_addr, element_of(array), array->rank, {0}, {0}};
    for (int axis = 0; axis < array->rank && axis < VIEW_RANK; axis++) {
        view->extent[axis] = array->dim[axis].extent;
        view->stride[axis] = array->dim[axis].sm;
        if (view->element != OTHER && view->stride[axis] % (int64_t)array->elem_len)
            view->element = OTHER; /* a member of a packed type */
    }
}
