// Ctrl-C and its like, noted so that a sweep can save its results before it ends.
#pragma once

namespace graphbench {

/// From now on SIGINT, SIGTERM and SIGHUP only set `interrupt_signal()`.
void catch_interrupts();

/// For a child process. Ctrl-C reaches the whole process group, but it is the parent's to act on.
void ignore_interrupts();

/// The signal that has arrived, or 0.
int interrupt_signal();

}  // namespace graphbench
