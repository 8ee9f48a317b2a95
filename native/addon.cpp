// The N-API binding: one function, `call(name, arguments)`, that is generic over the table of operations.
#include <napi.h>

#include "core/operations.hpp"
#include "core/threads.hpp"
#include "host/library.hpp"
#include "host/system.hpp"

namespace subspace {
namespace {

class NodeArguments final : public Arguments {
 public:
  explicit NodeArguments(const Napi::Object& object) : object_(object) {}

 private:
  Field read(const std::string& name) const override {
    const Napi::Value value = object_.Get(name);
    if (value.IsTypedArray()) return read_array(value);
    if (value.IsNumber() || value.IsBoolean()) {
      return {Kind::number, 1, 1, &numbers_.emplace_back(value.ToNumber().DoubleValue())};
    }
    if (value.IsString()) {
      const std::string& text = texts_.emplace_back(value.As<Napi::String>().Utf8Value());
      return {Kind::text, static_cast<uword>(text.size()), 1, text.data()};
    }
    if (!value.IsObject()) return {};
    const auto matrix = value.As<Napi::Object>();
    const Field data = read_array(matrix.Get("data"));
    const uword rows = matrix.Get("cols").ToNumber().Uint32Value();
    const uword cols = matrix.Get("rows").ToNumber().Uint32Value();
    if (data.kind != Kind::vector || data.rows != size_t{rows} * cols) return {};
    return {Kind::matrix, rows, cols, data.data};
  }

  // Through the C API, which also accepts a view of a SharedArrayBuffer.
  static Field read_array(const Napi::Value& value) {
    napi_typedarray_type type{};
    size_t length = 0;
    void* data = nullptr;
    if (napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) != napi_ok) return {};
    const Kind kind = type == napi_float64_array  ? Kind::vector
                      : type == napi_uint32_array ? Kind::indices
                                                  : Kind::absent;
    return {kind, static_cast<uword>(length), 1, data};
  }

  Napi::Object object_;
  mutable std::list<double> numbers_;
  mutable std::list<std::string> texts_;
};

class NodeResults final : public Results {
 public:
  NodeResults(const Napi::Object& object, const Napi::Function& allocate) : object_(object), allocate_(allocate) {}

  void fill(const std::string& name, uword rows, uword cols, const std::function<void(mat&)>& compute) override {
    mat value(static_cast<double*>(reserve(name, {Kind::matrix, rows, cols})), rows, cols, false, true);
    compute(value);
  }

 private:
  void write(const std::string& name, const Field& field) override {
    if (field.kind == Kind::number) {
      object_.Set(name, *static_cast<const double*>(field.data));
    } else if (field.kind == Kind::text) {
      object_.Set(name, std::string(static_cast<const char*>(field.data), field.rows));
    } else if (void* target = reserve(name, field); field.bytes() > 0) {
      std::memcpy(target, field.data, field.bytes());
    }
  }

  // JavaScript allocates, because there running out of memory is an exception; through N-API it is fatal.
  void* reserve(const std::string& name, const Field& field) {
    const Napi::Env env = object_.Env();
    const Napi::Value memory = allocate_.Call({Napi::Number::New(env, static_cast<double>(field.bytes()))});
    if (!memory.IsArrayBuffer()) throw std::bad_alloc();
    auto buffer = memory.As<Napi::ArrayBuffer>();
    prefer_huge_pages(buffer.Data(), field.bytes());
    const size_t length = size_t{field.rows} * field.cols;
    if (field.kind == Kind::indices) {
      object_.Set(name, Napi::Uint32Array::New(env, length, buffer, 0));
    } else if (field.kind == Kind::vector) {
      object_.Set(name, Napi::Float64Array::New(env, length, buffer, 0));
    } else {
      auto matrix = Napi::Object::New(env);
      matrix.Set("rows", field.cols);
      matrix.Set("cols", field.rows);
      matrix.Set("data", Napi::Float64Array::New(env, length, buffer, 0));
      object_.Set(name, matrix);
    }
    return buffer.Data();
  }

  Napi::Object object_;
  Napi::Function allocate_;
};

// call(name, arguments, allocate) returns the results, or { failure, message }.
Napi::Value call(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  auto results = Napi::Object::New(env);
  const NodeArguments in(info[1].ToObject());
  NodeResults out(results, info[2].As<Napi::Function>());
  // Once a worker is being terminated, N-API refuses whatever could run JavaScript, as a comparison could.
  const Interruptible interruptible([env, value = info[0]] {
    bool is_same = false;
    return napi_strict_equals(env, value, value, &is_same) != napi_ok;
  });
  if (const auto error = env.GetInstanceData<Session>()->call(info[0].ToString().Utf8Value(), in, out)) {
    results.Set("failure", error->code);
    results.Set("message", error->what());
  }
  return results;
}

// Each worker thread gets its own session, which goes with the thread even if that is terminated in mid-fit.
Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  stay_loaded();
  encourage_memory_reuse();
  env.SetInstanceData(new Session);
  exports.Set("call", Napi::Function::New<call>(env));
  return exports;
}

}  // namespace

SUBSPACE_OPERATION(platform)(const Arguments& in, Results& out) {
  if (in.has("threads")) set_thread_count(static_cast<int>(in.count("threads")));
  out.text("blas", blas_description());
  out.number("threads", thread_count());
  if (in.has("measure")) out.number("heapBytes", static_cast<double>(heap_bytes()));
}

// JavaScript's own copy would first be zeroed, and faulted in a small page at a time.
SUBSPACE_OPERATION(copy)(const Arguments& in, Results& out) { out.matrix("copy", in.matrix("X")); }

NODE_API_MODULE(subspace, initialize)

}  // namespace subspace
