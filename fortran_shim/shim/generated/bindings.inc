    ! Made by `python -m fortran_shim.generator`: do not edit.
    procedure :: update => component_update
    procedure :: step => component_step
    procedure :: rise => component_rise
    procedure :: grow => component_grow
    procedure :: export => component_export
    procedure :: collect => component_collect
    procedure :: grow_and_rise => component_grow_and_rise
