/** Runs the WebAssembly of `server/kernels`. Where it cannot run, each caller takes its slower way to the same result. */
import binary from 'meshlens:kernels';
import { fromDecimal } from './decimal';

type Kernel = (...numbers: number[]) => number;

/** The functions that `server/kernels/index.ts` exports. An array is passed as its address. */
export type Kernels = Readonly<
  Record<
    | 'readRows'
    | 'readCards'
    | 'toIndices'
    | 'hasEvenSteps'
    | 'beginSides'
    | 'setShape'
    | 'countSides'
    | 'openLists'
    | 'listSides'
    | 'matchSides'
    | 'siftSkin'
    | 'heapStart',
    Kernel
  >
> & { readonly memory: WebAssembly.Memory };

const PAGE_BYTES = 2 ** 16;
/** Addresses stay positive as 32-bit integers. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;
/** Its memory cannot shrink, so an instance that has grown past this is dropped after use. */
const MAX_KEPT_BYTES = 2 ** 22;

class OutOfMemory extends Error {}

/** The kernels' memory for one use. Views are void after the next `allocate`. */
export class Workspace {
  private top: number;
  /** Memory from here on has never been written. */
  private readonly clean: number;

  constructor(readonly kernels: Kernels) {
    this.top = kernels.heapStart();
    this.clean = kernels.memory.buffer.byteLength;
  }

  /** Gives the address of that many zero bytes. With `isCleared` false they may hold anything. */
  allocate(bytes: number, isCleared = true): number {
    const { memory } = this.kernels;
    const address = 16 * Math.ceil(this.top / 16);
    this.top = address + bytes;
    if (this.top > MAX_BYTES) throw new OutOfMemory();
    try {
      const lacking = this.top - memory.buffer.byteLength;
      if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    } catch {
      throw new OutOfMemory();
    }
    if (isCleared && address < this.clean) this.bytes(address, Math.min(bytes, this.clean - address)).fill(0);
    return address;
  }

  /** Gives the address of a copy. */
  store(values: Uint8Array | Int32Array): number {
    const address = this.allocate(values.byteLength, false);
    this.bytes(address, values.byteLength).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    return address;
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.kernels.memory.buffer, address, count);
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, address, count);
  }

  reals(address: number, count: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address, count);
  }
}

let module: WebAssembly.Module | undefined;
let idle: Kernels | undefined;
let isAvailable = true;

/** Undefined where WebAssembly is turned off, lacks SIMD, or cannot have the memory. */
export function withKernels<T>(use: (workspace: Workspace) => T): T | undefined {
  const kernels = idle ?? instantiate();
  if (!kernels) return undefined;
  idle = undefined;
  try {
    return use(new Workspace(kernels));
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  } finally {
    if (kernels.memory.buffer.byteLength <= MAX_KEPT_BYTES) idle = kernels;
  }
}

function instantiate(): Kernels | undefined {
  // Typed arrays follow the processor's byte order, and WebAssembly does not.
  isAvailable &&= new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  if (!isAvailable) return undefined;
  try {
    module ??= new WebAssembly.Module(Buffer.from(binary, 'base64'));
    return new WebAssembly.Instance(module, { rows: { fromDecimal } }).exports as unknown as Kernels;
  } catch {
    isAvailable = false;
    return undefined;
  }
}
