  ! Made by `python -m fortran_shim.generator`: do not edit.

  ! New copies of the grid's arrays, when the host's levels or ice shelves move. Not collective.
  subroutine component_update(self, status, p, mask, cell_mass, shelf_fraction, message, first_level, last_level)
    class(frazil_component), intent(inout) :: self
    integer, intent(out) :: status
    type(*), intent(in), target, optional :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    type(*), intent(in), target, optional :: cell_mass(..)  ! kg/m2, or as the host declares
    type(*), intent(in), target, optional :: shelf_fraction(..)  ! from 0 to 1
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: first_level(..)  ! the lowest index of a wet cell in each column
    type(*), intent(in), target, optional :: last_level(..)  ! the highest
    call ask(self, "update p mask cell_mass shelf_fraction first_level last_level", [view(p), view(mask), &
        view(cell_mass), view(shelf_fraction), view(first_level), view(last_level)], status, message)
  end subroutine component_update

  ! Phase two: brings every wet cell of the interior to equilibrium.
  subroutine component_step(self, SA_bulk, h_pot_bulk, w_Ih, SA, CT, dt, status, message, p, mask, cell_mass)
    class(frazil_component), intent(inout) :: self
    type(*), intent(in), target :: SA_bulk(..)  ! g/kg
    type(*), intent(in), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    type(*), intent(in), target, optional :: cell_mass(..)  ! kg/m2, or as the host declares
    call ask(self, "step SA_bulk h_pot_bulk w_Ih SA CT dt p mask cell_mass", [needed(SA_bulk), needed(h_pot_bulk), &
        needed(w_Ih), needed(SA), needed(CT), number(dt), view(p), view(mask), view(cell_mass)], status, message)
  end subroutine component_step

  ! For phase one: the ice floats up for dt seconds. The results by column are this call's deposit.
  subroutine component_rise(self, SA_bulk, h_pot_bulk, w_Ih, dt, status, message, w_classes, ice_mass, ice_enthalpy, &
      salt, heat, p, mask, cell_mass, friction_velocity)
    class(frazil_component), intent(inout) :: self
    type(*), intent(inout), target :: SA_bulk(..)  ! g/kg
    type(*), intent(inout), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: w_classes(..)  ! like w_Ih, with a last axis of size classes
    type(*), intent(inout), target, optional :: ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: heat(..)  ! J/m2 likewise
    type(*), intent(in), target, optional :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    type(*), intent(in), target, optional :: cell_mass(..)  ! kg/m2, or as the host declares
    type(*), intent(in), target, optional :: friction_velocity(..)  ! m/s, for `shields`
    call ask(self, "rise SA_bulk h_pot_bulk w_Ih dt w_classes ice_mass ice_enthalpy salt heat p mask" // &
        " cell_mass friction_velocity", [needed(SA_bulk), needed(h_pot_bulk), needed(w_Ih), number(dt), view(w_classes), &
        view(ice_mass), view(ice_enthalpy), view(salt), view(heat), view(p), view(mask), view(cell_mass), &
        view(friction_velocity)], status, message)
  end subroutine component_rise

  ! Phase two at a finite rate, in place of step: the size classes grow or melt for dt seconds.
  subroutine component_grow(self, SA_bulk, h_pot_bulk, w_classes, SA, CT, w_Ih, dt, status, message, dissipation, p, &
      mask, cell_mass, memory)
    class(frazil_component), intent(inout) :: self
    type(*), intent(in), target :: SA_bulk(..)  ! g/kg
    type(*), intent(in), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(inout), target :: w_classes(..)  ! like w_Ih, with a last axis of size classes
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: dissipation(..)  ! W/kg, in place of the block's
    type(*), intent(in), target, optional :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    type(*), intent(in), target, optional :: cell_mass(..)  ! kg/m2, or as the host declares
    type(*), intent(inout), target, optional :: memory(..)  ! for a host that advects it; 0 at the start
    call ask(self, "grow SA_bulk h_pot_bulk w_classes SA CT w_Ih dt dissipation p mask cell_mass " // "memory", &
        [needed(SA_bulk), needed(h_pot_bulk), needed(w_classes), needed(SA), needed(CT), needed(w_Ih), number(dt), &
        view(dissipation), view(p), view(mask), view(cell_mass), view(memory)], status, message)
  end subroutine component_grow

  ! For a host that carries no ice: removes supercooling, and adds the ice to what `collect` gives.
  subroutine component_export(self, SA, CT, dt, status, message, dSA_dt, dCT_dt, water, p, mask, cell_mass)
    class(frazil_component), intent(inout) :: self
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: dSA_dt(..)  ! g/kg per s. With tendencies, SA and CT are left alone
    type(*), intent(inout), target, optional :: dCT_dt(..)  ! K/s
    type(*), intent(inout), target, optional :: water(..)  ! kg/m2 that each cell gains; per s with tendencies
    type(*), intent(in), target, optional :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    type(*), intent(in), target, optional :: cell_mass(..)  ! kg/m2, or as the host declares
    call ask(self, "export SA CT dt dSA_dt dCT_dt water p mask cell_mass", [needed(SA), needed(CT), number(dt), &
        view(dSA_dt), view(dCT_dt), view(water), view(p), view(mask), view(cell_mass)], status, message)
  end subroutine component_export

  ! What export has summed, in open water and under ice shelves. The sums start anew. Not collective.
  subroutine component_collect(self, status, message, ice_mass, ice_enthalpy, salt, heat, shelf_ice_mass, &
      shelf_ice_enthalpy, shelf_salt, shelf_heat, Fioo_q, t_freezing, interval)
    class(frazil_component), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(inout), target, optional :: ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: heat(..)  ! J/m2 likewise
    type(*), intent(inout), target, optional :: shelf_ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: shelf_ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: shelf_salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: shelf_heat(..)  ! J/m2 likewise
    type(*), intent(inout), target, optional :: Fioo_q(..)  ! W/m2
    type(*), intent(inout), target, optional :: t_freezing(..)  ! degC
    type(*), intent(inout), target, optional :: interval(..)  ! s; a scalar
    call ask(self, "collect ice_mass ice_enthalpy salt heat shelf_ice_mass shelf_ice_enthalpy " // &
        "shelf_salt shelf_heat Fioo_q t_freezing interval", [view(ice_mass), view(ice_enthalpy), view(salt), view(heat), &
        view(shelf_ice_mass), view(shelf_ice_enthalpy), view(shelf_salt), view(shelf_heat), view(Fioo_q), view(t_freezing), &
        view(interval)], status, message)
  end subroutine component_collect

  ! In place of rise and grow: both together. The results by column are this call's deposit.
  subroutine component_grow_and_rise(self, SA_bulk, h_pot_bulk, w_classes, SA, CT, w_Ih, dt, status, message, &
      dissipation, friction_velocity, ice_mass, ice_enthalpy, salt, heat, p, mask, cell_mass, memory)
    class(frazil_component), intent(inout) :: self
    type(*), intent(inout), target :: SA_bulk(..)  ! g/kg
    type(*), intent(inout), target :: h_pot_bulk(..)  ! J/kg
    type(*), intent(inout), target :: w_classes(..)  ! like w_Ih, with a last axis of size classes
    type(*), intent(inout), target :: SA(..)  ! g/kg
    type(*), intent(inout), target :: CT(..)  ! degC
    type(*), intent(inout), target :: w_Ih(..)  ! the mass fraction of ice
    class(*), intent(in), target :: dt  ! seconds
    integer, intent(out) :: status
    character(*), intent(out), optional :: message
    type(*), intent(in), target, optional :: dissipation(..)  ! W/kg, in place of the block's
    type(*), intent(in), target, optional :: friction_velocity(..)  ! m/s, for `shields`
    type(*), intent(inout), target, optional :: ice_mass(..)  ! kg/m2 that left the top of the column
    type(*), intent(inout), target, optional :: ice_enthalpy(..)  ! J/m2 that left with it
    type(*), intent(inout), target, optional :: salt(..)  ! kg/m2 that a column of fixed mass gained
    type(*), intent(inout), target, optional :: heat(..)  ! J/m2 likewise
    type(*), intent(in), target, optional :: p(..)  ! dbar, or as the host declares
    type(*), intent(in), target, optional :: mask(..)  ! nonzero where wet
    type(*), intent(in), target, optional :: cell_mass(..)  ! kg/m2, or as the host declares
    type(*), intent(inout), target, optional :: memory(..)  ! for a host that advects it; 0 at the start
    call ask(self, "grow_and_rise SA_bulk h_pot_bulk w_classes SA CT w_Ih dt dissipation " // &
        "friction_velocity ice_mass ice_enthalpy salt heat p mask cell_mass memory", [needed(SA_bulk), needed(h_pot_bulk), &
        needed(w_classes), needed(SA), needed(CT), needed(w_Ih), number(dt), view(dissipation), view(friction_velocity), &
        view(ice_mass), view(ice_enthalpy), view(salt), view(heat), view(p), view(mask), view(cell_mass), view(memory)], &
        status, message)
  end subroutine component_grow_and_rise
