/* f90wrap's wrappers swap the SIGINT handler for one that jumps out of the Fortran call. That would leave a step
   half done, and strip a host's own handler of its flags. The build sends those calls here instead. */
#include <signal.h>

void (*frazil_leave_signal_alone(int number, void (*handler)(int)))(int)
{
    (void)number;
    (void)handler;
    return SIG_DFL;
}
