! How the ice of one level floats up, and the same mass of seawater sinks. Both move upwind and implicitly, so a cell's
! new content is a weighted mean of its own and of what enters: stable and never negative, at any Courant number.
!
! A product is weighted by 0 or 1 before anything is added to it. That also keeps it from being fused with the sum, so
! this arithmetic gives the same bits on every instruction set.
module frazil_ice_rising
  use frazil_constants, only: VANISHED_MASS, W_PACKED
  use frazil_job, only: dp
  use frazil_sizes, only: move_size
  implicit none (type, external)
  private
  public :: level_t, deposit_t, share_out, lift, part_water_and_ice, sink

  real(dp), parameter :: least = tiny(1.0_dp)  ! keeps a divisor above 0

  ! One level of some columns. Where ice does not reach, all is 0.
  type :: level_t
    real(dp), dimension(move_size) :: reached, lid         ! 1 or 0; a lid is the first layer that has not vanished
    real(dp), dimension(move_size) :: mass, leaving        ! kg/m2: the cell's own, and the ice that passes its top
    real(dp), dimension(move_size) :: ice, new_ice         ! mass fractions, before and after; not negative
    real(dp), dimension(move_size) :: SA, h_sea, h_ice     ! g/kg and J/kg of the seawater; J/kg of the ice
    real(dp), dimension(move_size) :: refill_SA, refill_h  ! of the seawater that takes the place of a deposit
  end type level_t

  type :: deposit_t
    real(dp), dimension(move_size) :: ice, enthalpy, salt, heat  ! kg/m2 and J/m2: what has left, and what is gained
  end type deposit_t

contains

  ! Makes the classes add up to the ice: new ice by their shares, melting in proportion to their mass.
  pure subroutine share_out(n, shares, here, w)
    integer, intent(in) :: n
    real(dp), intent(in) :: shares(:)
    type(level_t), intent(in) :: here
    real(dp), intent(inout) :: w(move_size, size(shares))  ! mass fractions
    real(dp), dimension(move_size) :: held, kept, new
    integer :: k

    held(:n) = 0
    do k = 1, size(shares)
      w(:n, k) = max(w(:n, k), 0.0_dp)
      held(:n) = held(:n) + w(:n, k)
    end do
    kept(:n) = min(here%ice(:n), held(:n)) / max(held(:n), least)
    new(:n) = max(here%ice(:n) - held(:n), 0.0_dp) / sum(shares)
    do k = 1, size(shares)
      w(:n, k) = here%reached(:n) * (w(:n, k) * kept(:n)) + here%reached(:n) * (shares(k) * new(:n))
    end do
  end subroutine share_out

  ! Each class moves at its own pace. At a lid, turbulence may keep a part from settling.
  pure subroutine lift(n, explicit, swept, critical, held_back, friction, w, below, here)
    integer, intent(in) :: n
    real(dp), value :: explicit                    ! the weight of the old content in the flux: 0, or 1/2 to centre it
    real(dp), intent(in) :: swept(:), critical(:)  ! by class: kg/m2 of water passed in the step; m2/s2
    logical, intent(in) :: held_back
    real(dp), intent(in) :: friction(n)            ! m/s at a lid, and 0 elsewhere; read if held_back
    real(dp), dimension(move_size, size(swept)), intent(inout) :: w, below  ! in this level; what the one below sends
    type(level_t), intent(inout) :: here
    real(dp) :: settles(move_size), most(move_size), early, room, new, per_swept
    integer :: i, k

    settles(:n) = 1
    if (held_back) most(:n) = max(sum(w(:n, :), 2), W_PACKED)
    do k = 1, size(swept)
      if (.not. swept(k) > 0) cycle
      if (held_back) settles(:n) = max(1 - friction**2 / critical(k), 0.0_dp)
      per_swept = 1 / max(swept(k), least)
      do i = 1, n
        early = min(explicit * swept(k) * settles(i), here%mass(i))  ! no more leaves than there is
        room = max(here%mass(i) + swept(k) * settles(i) - early, least)
        new = here%reached(i) * ((here%mass(i) - early) / room * w(i, k)) + here%reached(i) * (swept(k) / room * below(i, k))
        below(i, k) = here%reached(i) * (settles(i) * new) + here%reached(i) * (early * per_swept * (w(i, k) - new))
        w(i, k) = new
      end do
    end do
    if (held_back) call let_excess_settle(n, swept, most, here, w, below)
    here%leaving(:n) = 0
    here%new_ice(:n) = 0
    do k = 1, size(swept)
      here%leaving(:n) = here%leaving(:n) + here%reached(:n) * (swept(k) * below(:n, k))
      here%new_ice(:n) = here%new_ice(:n) + w(:n, k)
    end do
  end subroutine lift

  pure subroutine let_excess_settle(n, swept, most, here, w, below)
    integer, intent(in) :: n
    real(dp), intent(in) :: swept(:), most(n)
    type(level_t), intent(in) :: here
    real(dp), intent(inout) :: w(move_size, size(swept)), below(move_size, size(swept))
    real(dp) :: part(move_size)
    integer :: k

    part(:n) = 0
    do k = 1, size(swept)
      if (swept(k) > 0) part(:n) = part(:n) + w(:n, k)
    end do
    part(:n) = here%lid(:n) * (max(sum(w(:n, :), 2) - most, 0.0_dp) / max(part(:n), least))
    do k = 1, size(swept)
      if (.not. swept(k) > 0) cycle
      below(:n, k) = below(:n, k) + part(:n) * w(:n, k) * here%mass(:n) / swept(k)
      w(:n, k) = w(:n, k) - part(:n) * w(:n, k)
    end do
  end subroutine let_excess_settle

  ! The seawater's enthalpy, and the ice's once that from below has joined it.
  pure subroutine part_water_and_ice(n, h_pot_bulk, h_own, lower, here)
    integer, intent(in) :: n
    real(dp), intent(in) :: h_pot_bulk(n), h_own(n)  ! J/kg: of the mixture, and of the cell's own ice
    type(level_t), intent(in) :: lower
    type(level_t), intent(inout) :: here
    real(dp) :: on, entering, vanished
    integer :: i

    do i = 1, n
      on = here%reached(i)
      here%h_sea(i) = (h_pot_bulk(i) - on * (here%ice(i) * h_own(i))) / (1 - here%ice(i))
      entering = on * lower%leaving(i)
      here%h_ice(i) = h_own(i) + on * (entering / max(on * (here%mass(i) * here%ice(i)) + entering, least) &
                                       * (lower%h_ice(i) - h_own(i)))
      vanished = merge(lower%reached(i), 0.0_dp, here%mass(i) <= VANISHED_MASS)
      here%refill_SA(i) = vanished * lower%refill_SA(i) + (1 - vanished) * here%SA(i)
      here%refill_h(i) = vanished * lower%refill_h(i) + (1 - vanished) * here%h_sea(i)
    end do
  end subroutine part_water_and_ice

  ! Seawater comes down in place of the ice that has left.
  pure subroutine sink(n, upper, here, deposit, SA_bulk, h_pot_bulk)
    integer, intent(in) :: n
    type(level_t), intent(in) :: upper
    type(level_t), intent(inout) :: here
    type(deposit_t), intent(inout) :: deposit
    real(dp), intent(out) :: SA_bulk(n), h_pot_bulk(n)  ! g/kg; J/kg
    real(dp) :: on, top, part, above_SA, above_h
    integer :: i

    do i = 1, n
      on = here%reached(i)
      top = on * (1 - upper%reached(i))  ! under air or an ice shelf
      above_SA = top * here%refill_SA(i) + (1 - top) * upper%SA(i)
      above_h = top * here%refill_h(i) + (1 - top) * upper%h_sea(i)
      part = here%leaving(i) / max(on * (here%mass(i) * (1 - here%ice(i))) + here%leaving(i), least)
      here%SA(i) = here%SA(i) + on * (part * (above_SA - here%SA(i)))
      here%h_sea(i) = here%h_sea(i) + on * (part * (above_h - here%h_sea(i)))
      deposit%ice(i) = deposit%ice(i) + top * here%leaving(i)
      deposit%enthalpy(i) = deposit%enthalpy(i) + top * (here%leaving(i) * here%h_ice(i))
      deposit%salt(i) = deposit%salt(i) + top * (1.0e-3_dp * here%leaving(i) * above_SA)
      deposit%heat(i) = deposit%heat(i) + top * (here%leaving(i) * (above_h - here%h_ice(i)))
      SA_bulk(i) = (1 - here%new_ice(i)) * here%SA(i)
      h_pot_bulk(i) = on * ((1 - here%new_ice(i)) * here%h_sea(i)) + on * (here%new_ice(i) * here%h_ice(i))
    end do
  end subroutine sink
end module frazil_ice_rising
