// What the addon asks of the operating system and its C library. unix.cpp or windows.cpp answers, and also defines
// `prefer_huge_pages` of core/memory.hpp.
#pragma once

#include <cstddef>
#include <functional>

namespace subspace {

// Call it whenever the addon is loaded. Node unloads an addon with the last worker that used it, but our threads go on.
void stay_loaded();

// Makes malloc keep freed memory for reuse, where it can be made to.
void encourage_memory_reuse();

// Hands the memory that malloc keeps back to the system, where it can be made to.
void return_free_memory();

// What malloc has given out, or 0 where it does not say. This may walk the heap of every thread, and stop each.
size_t heap_bytes();

// Those that this process may run on.
int processor_count();

// Starts a thread with the stack that a task needs, and lets it go. False if the system has no more.
bool start_thread(std::function<void()> body);

// Calls `action` when the calling thread ends. There is room for one action.
void at_thread_exit(void (*action)());

}  // namespace subspace
