#pragma once

// For a part of LAPACK that this build does without. Throws.
extern "C" [[noreturn]] void left_out();
