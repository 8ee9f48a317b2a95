import { type Backend, isFloat64Array, isUint32Array, type Value, type Values } from "./protocol.js";

/** Keep in step with native/core/call.hpp. */
const Kind = { absent: 0, number: 1, text: 2, vector: 3, indices: 4, matrix: 5 } as const;

interface Field {
  kind: number;
  rows: number;
  cols: number;
  content: ArrayBufferView;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

function toField(value: Value): Field {
  const list = (kind: number, content: ArrayBufferView & { length: number }) => {
    return { kind, rows: content.length, cols: 1, content };
  };
  if (value === null || value === undefined) return list(Kind.absent, new Uint8Array());
  if (typeof value === "string") return list(Kind.text, encoder.encode(value));
  if (typeof value !== "object") return list(Kind.number, Float64Array.of(Number(value)));
  if (isFloat64Array(value)) return list(Kind.vector, value);
  if (isUint32Array(value)) return list(Kind.indices, value);
  return { kind: Kind.matrix, rows: value.cols, cols: value.rows, content: value.data };
}

function fromField(memory: ArrayBuffer, [kind, rows, cols, address]: Uint32Array): Value {
  if (kind === Kind.text) return decoder.decode(new Uint8Array(memory, address, rows));
  if (kind === Kind.indices) return new Uint32Array(memory, address, rows).slice();
  const numbers = new Float64Array(memory, address, rows * cols);
  if (kind === Kind.number) return numbers[0];
  return kind === Kind.vector ? numbers.slice() : { rows: cols, cols: rows, data: numbers.slice() };
}

/** The other half of wasm/exports.cpp. Addresses arrive signed, hence each `>>> 0`. */
export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly capacity = 2 ** 32;
  #exports!: { memory: WebAssembly.Memory; call(): void };
  #args: Readonly<Values> = {};
  #results: Values = {};

  /** Pass these when instantiating the module, and hand the instance to `attach`. */
  readonly imports: WebAssembly.Imports = {
    host: {
      describe: (name: number, field: number) => {
        const { kind, rows, cols } = toField(this.#args[this.#text(name)]);
        new Uint32Array(this.#memory, field >>> 0, 3).set([kind, rows, cols]);
      },
      read: (name: number, target: number) => {
        const { buffer, byteOffset, byteLength } = toField(this.#args[this.#text(name)]).content;
        new Uint8Array(this.#memory).set(new Uint8Array(buffer, byteOffset, byteLength), target >>> 0);
      },
      write: (name: number, field: number) => {
        try {
          this.#results[this.#text(name)] = fromField(this.#memory, new Uint32Array(this.#memory, field >>> 0, 4));
          return 1;
        } catch {
          return 0;
        }
      },
    },
    env: { emscripten_notify_memory_growth: () => {} },
    wasi_snapshot_preview1: {
      environ_sizes_get: (count: number, size: number) => {
        for (const address of [count, size]) new Uint32Array(this.#memory, address >>> 0, 1).fill(0);
        return 0;
      },
      environ_get: () => 0,
      proc_exit: () => {
        throw new WebAssembly.RuntimeError("The WASM module aborted.");
      },
    },
  };

  attach(instance: WebAssembly.Instance): this {
    const exports = instance.exports as { memory: WebAssembly.Memory; call(): void; _initialize(): void };
    this.#exports = exports;
    exports._initialize();
    return this;
  }

  call(operation: string, args: Readonly<Values>): Values {
    this.#args = { ...args, operation };
    try {
      this.#exports.call();
      return this.#results;
    } finally {
      this.#args = {};
      this.#results = {};
    }
  }

  /** Fetched at each use, since growth replaces the buffer. */
  get #memory(): ArrayBuffer {
    return this.#exports.memory.buffer;
  }

  #text(address: number): string {
    const bytes = new Uint8Array(this.#memory);
    let text = "";
    for (let i = address >>> 0; bytes[i] !== 0; i++) text += String.fromCharCode(bytes[i]);
    return text;
  }
}
