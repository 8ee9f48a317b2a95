#pragma once

namespace subspace {

// A shortcut serves only the usual case, and gives what the general way gives, to rounding. The WASM module must stay
// small, so it goes without.
#ifdef __EMSCRIPTEN__
constexpr bool kTakesShortcuts = false;
#else
constexpr bool kTakesShortcuts = true;
#endif

}  // namespace subspace
