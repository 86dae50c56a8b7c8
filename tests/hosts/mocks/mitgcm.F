! MITgcm's names, in fixed form. A dry cell has a thickness.
      program mitgcm
      implicit none
      integer, parameter :: sNx = 1, sNy = 1, bi = 1, bj = 1
      character(len=6), parameter :: eosType = 'JMD95Z'
      real, dimension(1,1,5,1,1) :: salt, theta, hFacC
      real :: rC(5), drF(5), rhoConst, HeatCapacity_Cp
#include "water.inc"
      rhoConst = density; HeatCapacity_Cp = capacity
      rC = -depth
      drF = 400
      hFacC(1,1,:,1,1) = dz/drF
      salt(1,1,:,1,1) = S0
      theta(1,1,:,1,1) = T0
#include "recipe.inc"
      print *, theta
      end program mitgcm
