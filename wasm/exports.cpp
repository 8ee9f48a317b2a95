// The WebAssembly binding: one export, `call`, that is generic over the table of operations. It pulls arguments from
// JavaScript and pushes results back through three imports, which src/backend/wasm.ts supplies.
#include <malloc.h>

#include "operations.hpp"

#define HOST_IMPORT(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

// Writes the kind, rows and columns of an argument to `field`.
HOST_IMPORT(describe) void host_describe(const char* name, subspace::Field* field);
HOST_IMPORT(read) void host_read(const char* name, void* target);
// Returns 0 if JavaScript is out of memory.
HOST_IMPORT(write) int host_write(const char* name, const subspace::Field* field);

namespace subspace {
namespace {

class WasmArguments final : public Arguments {
  Field read(const std::string& name) const override {
    // Copied once, however often it is asked for.
    auto& [field, memory] = copies_[name];
    if (field.kind != Kind::absent) return field;
    host_describe(name.c_str(), &field);
    if (field.kind == Kind::absent) return field;
    memory.reset(new double[field.bytes() / sizeof(double) + 1]);
    host_read(name.c_str(), memory.get());
    field.data = memory.get();
    return field;
  }

  mutable std::map<std::string, std::pair<Field, std::unique_ptr<double[]>>> copies_;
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
    const WasmArguments in;
    error = session.call(in.text("operation"), in, out);
  }
  if (!error) return;
  out.text("failure", error->code);
  out.text("message", error->what());
}

}  // namespace subspace
