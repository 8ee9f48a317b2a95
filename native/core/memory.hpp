// Where Armadillo's matrices live natively. WASM uses plain malloc, since its heap never gives pages back.
#pragma once

#include <cstddef>

namespace subspace {

// Null if there is no memory.
void* acquire_memory(size_t bytes);
void release_memory(void* memory);

// Asks for huge pages under a large block of fresh memory.
void prefer_huge_pages(void* memory, size_t bytes);

}  // namespace subspace
