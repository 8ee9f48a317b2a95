import { TextDecoder, TextEncoder } from "./globals.js";
import { type Backend, isFloat64Array, type Value, type Values } from "./protocol.js";

export const WASM_CAPACITY = 2 ** 32;

/** Keep in step with native/core/call.hpp. */
const Kind = { absent: 0, number: 1, text: 2, vector: 3, indices: 4, matrix: 5 } as const;

type Content = Exclude<Value, number | boolean | null | undefined>;

const encoder = new TextEncoder();
const decoder = new TextDecoder();
/** The same few texts, names of operations and choices, come with every call, and encoding one is slow. */
const encoded = new Map<string, Uint8Array>();

function bytesOf(value: Content): Uint8Array {
  if (typeof value !== "string") {
    const { buffer, byteOffset, byteLength } = "data" in value ? value.data : value;
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  if (encoded.size > 256) encoded.clear();
  const bytes = encoded.get(value) ?? encoder.encode(value);
  encoded.set(value, bytes);
  return bytes;
}

function shapeOf(value: Value): [kind: number, rows: number, cols: number] {
  if (value === null || value === undefined) return [Kind.absent, 0, 1];
  if (typeof value === "string") return [Kind.text, bytesOf(value).length, 1];
  if (typeof value !== "object") return [Kind.number, 1, 1];
  if ("data" in value) return [Kind.matrix, value.cols, value.rows];
  return [isFloat64Array(value) ? Kind.vector : Kind.indices, value.length, 1];
}

function fromField(memory: DataView, field: number): Value {
  const word = (index: number) => memory.getUint32(field + 4 * index, true);
  const [kind, rows, cols, address] = [word(0), word(1), word(2), word(3)];
  if (kind === Kind.number) return memory.getFloat64(address, true);
  if (kind === Kind.text) return decoder.decode(new Uint8Array(memory.buffer, address, rows));
  if (kind === Kind.indices) return new Uint32Array(memory.buffer, address, rows).slice();
  const data = new Float64Array(memory.buffer, address, rows * cols).slice();
  return kind === Kind.vector ? data : { rows: cols, cols: rows, data };
}

/** The other half of wasm/exports.cpp. Addresses arrive signed, hence each `>>> 0`. */
export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly capacity = WASM_CAPACITY;
  #exports!: { memory: WebAssembly.Memory; call(): void };
  #memory!: DataView;
  #bytes!: Uint8Array;
  #operation = "";
  #args: Readonly<Values> = {};
  #results: Values = {};

  /** Pass these when instantiating the module, and hand the instance to `attach`. */
  readonly imports: WebAssembly.Imports = {
    host: {
      describe: (name: number, field: number, number: number) => {
        const value = this.#argument(name);
        const shape = shapeOf(value);
        for (let i = 0; i < shape.length; i++) this.#memory.setUint32((field >>> 0) + 4 * i, shape[i], true);
        if (shape[0] === Kind.number) this.#memory.setFloat64(number >>> 0, Number(value), true);
      },
      read: (name: number, target: number) => this.#bytes.set(bytesOf(this.#argument(name) as Content), target >>> 0),
      write: (name: number, field: number) => {
        try {
          this.#results[this.#text(name)] = fromField(this.#memory, field >>> 0);
          return 1;
        } catch {
          return 0;
        }
      },
    },
    env: { emscripten_notify_memory_growth: () => this.#viewMemory() },
    wasi_snapshot_preview1: {
      proc_exit: () => {
        throw new WebAssembly.RuntimeError("The WASM module aborted.");
      },
    },
  };

  attach(instance: WebAssembly.Instance): this {
    const exports = instance.exports as { memory: WebAssembly.Memory; call(): void; _initialize(): void };
    this.#exports = exports;
    this.#viewMemory();
    exports._initialize();
    return this;
  }

  call(operation: string, args: Readonly<Values>): Values {
    this.#operation = operation;
    this.#args = args;
    try {
      this.#exports.call();
      return this.#results;
    } finally {
      this.#args = {};
      this.#results = {};
    }
  }

  /** Growth replaces the buffer. */
  #viewMemory(): void {
    this.#memory = new DataView(this.#exports.memory.buffer);
    this.#bytes = new Uint8Array(this.#exports.memory.buffer);
  }

  #argument(address: number): Value {
    const name = this.#text(address);
    return name === "operation" ? this.#operation : this.#args[name];
  }

  #text(address: number): string {
    const bytes = this.#bytes;
    let text = "";
    for (let i = address >>> 0; bytes[i] !== 0; i++) text += String.fromCharCode(bytes[i]);
    return text;
  }
}
