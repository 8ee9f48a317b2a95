// Faulting in a fresh block can cost more than the product that fills it, and malloc often has only fresh memory to
// give: results, which JavaScript frees much later, get carved out of the holes that large temporaries leave. So each
// thread keeps the last few large blocks that it has freed.
#include "core/memory.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "host/system.hpp"

namespace subspace {
namespace {

constexpr size_t kLeastKept = size_t{64} << 10, kMostKept = size_t{64} << 20;

// It stands just before a block's memory, which is aligned to a cache line.
struct BlockHeader {
  void* allocation;
  size_t bytes;
};

BlockHeader& header_of(void* memory) { return static_cast<BlockHeader*>(memory)[-1]; }

// Plain data, so that it can still be used while the thread's other objects are destroyed.
struct SpareBlocks {
  std::array<void*, 32> blocks;  // oldest first
  size_t count, bytes;
  bool is_closed;

  void* remove(size_t i) {
    void* block = blocks[i];
    std::copy(blocks.begin() + i + 1, blocks.begin() + count--, blocks.begin() + i);
    bytes -= header_of(block).bytes;
    return block;
  }

  void drop_oldest() { std::free(header_of(remove(0)).allocation); }
};

thread_local SpareBlocks spares;

void close_spares() {
  spares.is_closed = true;
  while (spares.count > 0) spares.drop_oldest();
}

}  // namespace

void* acquire_memory(size_t bytes) {
  // The newest that fits is the likeliest to be in the cache.
  for (size_t i = bytes < kLeastKept ? 0 : spares.count; i-- > 0;) {
    const size_t held = header_of(spares.blocks[i]).bytes;
    if (bytes <= held && held <= bytes + bytes / 4) return spares.remove(i);
  }
  // So large a block is fresh memory anyway, and whatever smaller work has left behind would add to the peak.
  if (bytes > kMostKept / 4 * 3) {
    while (spares.count > 0) spares.drop_oldest();
    return_free_memory();
  }
  constexpr size_t kLine = 64;
  size_t room = bytes + kLine;
  void* allocation = std::malloc(room + sizeof(BlockHeader));
  if (allocation == nullptr) return nullptr;
  void* memory = static_cast<BlockHeader*>(allocation) + 1;
  header_of(std::align(kLine, bytes, memory, room)) = {allocation, bytes};
  prefer_huge_pages(memory, bytes);
  return memory;
}

void release_memory(void* memory) {
  const auto [allocation, bytes] = header_of(memory);
  if (bytes < kLeastKept || bytes > kMostKept / 2 || spares.is_closed) return std::free(allocation);
  at_thread_exit(close_spares);
  while (spares.count == spares.blocks.size() || spares.bytes + bytes > kMostKept) spares.drop_oldest();
  spares.blocks[spares.count++] = memory;
  spares.bytes += bytes;
}

}  // namespace subspace
