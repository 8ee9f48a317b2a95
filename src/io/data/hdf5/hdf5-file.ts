import { notDownloaded } from "../../../backend/error.js";
import { messageOf, SubspaceError } from "../../../core/errors.js";
import type { Hdf5Module, Metadata } from "../../../vendor/h5wasm.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import { sizeOf } from "../variables/array-variable.js";
import { hasSoundHeaps } from "./heaps.js";
import { decodeValues, type Values } from "./values.js";

/** Numbers are read in slabs of about this many, so that the library's own memory stays small. */
const SLAB_VALUES = 2 ** 20;
/** Deflate, shuffle, Fletcher32, SZIP, N-bit and scale-offset. Others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;

/** An open HDF5 file, whose groups and data sets are named by their paths. Any failure is a `SubspaceError`. */
export class Hdf5File {
  private readonly id: bigint;

  constructor(
    readonly file: DataFile,
    private readonly library: Hdf5Module,
  ) {
    if (!hasSoundHeaps(file.bytes)) throw this.damaged("a heap of texts has a wrong size");
    this.id = this.call(() => {
      // The library sees only a file system in memory, so no link in a file can lead to the disk.
      const stream = library.FS.open("/data", "w");
      library.FS.write(stream, file.bytes, 0, file.bytes.length, 0, true);
      library.FS.close(stream);
      library.activate_throwing_error_handler();
      return library.open("/data", library.H5F_ACC_RDONLY, false, -1, -1);
    });
  }

  readonly damaged = (symptom: string) => this.file.damaged("HDF5 file", symptom);

  private call<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      if (error instanceof SubspaceError) throw error;
      // The library gives a trace, whose last step is the cause.
      const steps = [...messageOf(error).matchAll(/\(\): (.+)/g)];
      throw this.damaged(steps.at(-1)?.[1].slice(0, 120) ?? "its structure cannot be followed");
    }
  }

  kindOf(path: string): "group" | "dataset" | undefined {
    const type = this.call(() => this.library.get_type(this.id, path));
    return type === this.library.H5G_GROUP ? "group" : type === this.library.H5G_DATASET ? "dataset" : undefined;
  }

  /** None if there is no such group. */
  namesIn(path: string, { recursive = false } = {}): string[] {
    return this.kindOf(path) === "group" ? this.call(() => this.library.get_names(this.id, path, recursive)) : [];
  }

  typeOf(path: string): Metadata {
    if (this.kindOf(path) !== "dataset") throw this.damaged(`${path} is missing`);
    return this.call(() => this.library.get_dataset_metadata(this.id, path));
  }

  hasAttribute(path: string, name: string): boolean {
    return this.call(() => this.library.get_attribute_names(this.id, path)).includes(name);
  }

  /** Empty if it is absent, or neither numbers nor text. */
  attribute(path: string, name: string): Values {
    if (!this.hasAttribute(path, name)) return [];
    const type = this.call(() => this.library.get_attribute_metadata(this.id, path, name));
    const read = (pointer: bigint) => this.library.get_attribute_data(this.id, path, name, pointer);
    return this.withBuffer(type, type.total_size, read, (bytes) => this.decode(bytes, type)) ?? [];
  }

  numbers(path: string): Float64Array {
    const type = this.readableType(path);
    const [rows = 1, ...others] = type.shape ?? [0];
    const width = sizeOf(others);
    const values = this.call(() => new Float64Array(rows * width));
    // Whole chunks, so that none is unpacked twice.
    const chunkRows = type.chunks?.[0] || 1;
    const step = chunkRows * Math.ceil(SLAB_VALUES / (chunkRows * width));
    for (let row = 0; row < rows && width > 0; row += step) {
      const count = [Math.min(step, rows - row), ...others].map(BigInt);
      const [start, strides] = [count.map((_, axis) => BigInt(axis === 0 ? row : 0)), count.map(() => 1n)];
      const read = (pointer: bigint) =>
        this.library.get_dataset_data(this.id, path, step < rows ? count : null, start, strides, pointer);
      const slab = this.withBuffer(type, Number(count[0]) * width, read, (bytes) => this.decode(bytes, type));
      if (!(slab instanceof Float64Array)) throw this.damaged(`${path} does not hold numbers`);
      values.set(slab, row * width);
    }
    return values;
  }

  /** A list of numbers or texts. It is undefined if it holds anything else. */
  list(path: string): Values | undefined {
    return this.readList(path, (bytes, type) => this.decode(bytes, type));
  }

  /** The columns of a list of records, by name. */
  fields(path: string): Map<string, Values | undefined> {
    return this.readList(path, (bytes, { compound_type, size: stride }) => {
      const members = compound_type?.members ?? [];
      return new Map(members.map((type) => [type.name, this.decode(bytes, type, { stride, offset: type.offset })]));
    });
  }

  /** Where each of a list of references points, as text to compare with `addressOf`. */
  references(path: string): string[] {
    return this.readList(path, (bytes, { size, total_size: length }) =>
      Array.from({ length }, (_, at) => bytes.subarray(at * size, (at + 1) * size).join()),
    );
  }

  addressOf(path: string): string {
    return this.call(() => this.library.create_object_reference(this.id, path).join());
  }

  private readableType(path: string): Metadata {
    const type = this.typeOf(path);
    const size = sizeOf(type.shape ?? []);
    const side = Math.ceil(Math.sqrt(size));
    checkValueCount(this.file, side, Math.floor(size / (side || 1)));
    const filters = this.call(() => this.library.get_dataset_filters(this.id, path));
    const plugIn = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (!plugIn) return type;
    throw this.file.error(
      `${path} is compressed with ${plugIn.name.split(/\W/)[0] || "a plug-in"}, which is not read. ` +
        'Save it again with compression="gzip".',
    );
  }

  private readList<Result>(path: string, use: (bytes: Uint8Array, type: Metadata) => Result): Result {
    const type = this.readableType(path);
    checkValueCount(this.file, sizeOf(type.shape ?? []), 1);
    const read = (pointer: bigint) => this.library.get_dataset_data(this.id, path, null, null, null, pointer);
    return this.withBuffer(type, type.total_size, read, (bytes) => use(bytes, type));
  }

  private decode(bytes: Uint8Array, type: Metadata, place?: { stride: number; offset: number }): Values | undefined {
    return decodeValues(bytes, type, (pointer) => this.library.UTF8ToString(pointer), place);
  }

  /** Has `read` put `length` values into the library's memory, and passes them to `use`. */
  private withBuffer<Result>(
    type: Metadata,
    length: number,
    read: (pointer: bigint) => unknown,
    use: (bytes: Uint8Array) => Result,
  ): Result {
    return this.call(() => {
      const { library } = this;
      const size = type.shape ? length * type.size : 0;
      const pointer = size >= 0 && size < library.MAXIMUM_MEMORY ? library._malloc(size + 1) : 0;
      if (pointer === 0) throw this.damaged(`it asks for ${size} bytes in one piece`);
      // What was never written may be left untouched by the read.
      library.HEAPU8.fill(0, pointer, pointer + size);
      if (size > 0) read(BigInt(pointer));
      const result = use(library.HEAPU8.subarray(pointer, pointer + size));
      library._free(pointer);
      return result;
    });
  }
}

/** Each file gets an instance of the library, which is collected with it and so needs no closing. */
export async function openHdf5(file: DataFile): Promise<Hdf5File> {
  const { default: createModule } = await import("../../../vendor/h5wasm.js").catch((cause) => {
    throw notDownloaded("The reader of HDF5 files", cause);
  });
  if (!createModule) {
    throw file.error(
      "it is an HDF5 file, such as .h5ad or MATLAB v7.3, whose reader is too large to be in a bundle for browsers. " +
        "Use the subspace command or Node, or save the data as CSV, as .npz or with save('data.mat', '-v7').",
      "UNSUPPORTED",
    );
  }
  const silence = () => {};
  return new Hdf5File(file, await createModule({ noInitialRun: true, print: silence, printErr: silence }));
}
