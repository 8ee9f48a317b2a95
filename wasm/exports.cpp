// The WebAssembly binding: one export, `call`, that is generic over the table of operations. It pulls arguments from
// JavaScript and pushes results back through three imports, which src/backend/wasm.ts supplies.
#include <malloc.h>

#include "core/operations.hpp"

#define HOST_IMPORT(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

// Writes the kind, rows and columns of an argument to `field`, and its value to `number` if it is one.
HOST_IMPORT(describe) void host_describe(const char* name, subspace::Field* field, double* number);
HOST_IMPORT(read) void host_read(const char* name, void* target);
// Returns 0 if JavaScript is out of memory.
HOST_IMPORT(write) int host_write(const char* name, const subspace::Field* field);

namespace subspace {
namespace {

// Numbers, and the name of the operation, take nothing from the heap: a solver can be freed when memory is full.
class WasmArguments final : public Arguments {
 public:
  std::string_view operation() {
    Field field;
    host_describe("operation", &field, &number_);
    if (field.rows > operation_.size()) return {};
    host_read("operation", operation_.data());
    return {operation_.data(), field.rows};
  }

 private:
  Field read(const std::string& name) const override {
    Field field;
    host_describe(name.c_str(), &field, &number_);
    if (field.kind == Kind::absent) return field;
    field.data = field.kind == Kind::number ? &number_ : copy_of(name, field);
    return field;
  }

  // Made once, however often it is asked for.
  const double* copy_of(const std::string& name, const Field& field) const {
    vec& copy = copies_[name];
    if (copy.is_empty()) {
      if (uint64_t{field.rows} * field.cols >= SIZE_MAX / sizeof(double)) throw std::bad_alloc();
      copy.set_size(field.bytes() / sizeof(double) + 1);
      host_read(name.c_str(), copy.memptr());
    }
    return copy.memptr();
  }

  std::array<char, 64> operation_{};
  mutable double number_ = 0;  // the last one read
  mutable std::map<std::string, vec> copies_;
};

class WasmResults final : public Results {
  void write(const std::string& name, const Field& field) override {
    if (host_write(name.c_str(), &field) == 0) throw std::bad_alloc();
  }
};

}  // namespace

SUBSPACE_OPERATION(platform)(const Arguments& /*in*/, Results& out) {
  out.text("blas", "LAPACK 3.11 on SIMD BLAS");
  out.number("threads", 1);
  out.number("heapBytes", static_cast<unsigned>(mallinfo().uordblks));
}

// Runs the operation named by the argument "operation". A failure is returned as { failure, message }.
extern "C" __attribute__((export_name("call"))) void call() {
  static Session session;
  std::optional<Error> error;
  WasmResults out;
  {
    WasmArguments in;
    error = session.call(in.operation(), in, out);
  }
  if (!error) return;
  out.text("failure", error->code);
  out.text("message", error->what());
}

}  // namespace subspace
