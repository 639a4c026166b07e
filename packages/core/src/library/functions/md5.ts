import { formatHex } from '../scalars/bytea';

const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
const BLOCK = 64;

let sines: Int32Array | undefined;

/** The MD5 digest (RFC 1321) of some bytes, in hexadecimal. Web Crypto has none. */
export function md5(bytes: Uint8Array): string {
  sines ??= Int32Array.from({ length: 64 }, (_, step) => Math.abs(Math.sin(step + 1)) * 2 ** 32);
  const padded = new Uint8Array(Math.ceil((bytes.length + 9) / BLOCK) * BLOCK);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  const view = new DataView(padded.buffer);
  view.setBigUint64(padded.length - 8, BigInt(bytes.length) * 8n, true);

  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  for (let block = 0; block < padded.length; block += BLOCK) {
    let [a, b, c, d] = state;
    for (let step = 0; step < 64; step++) {
      const round = step >> 4;
      const mixed = [(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)][round];
      const word = [step, 5 * step + 1, 3 * step + 5, 7 * step][round] % 16;
      const sum = (a + mixed + sines[step] + view.getInt32(block + word * 4, true)) | 0;
      const rotation = ROTATIONS[round * 4 + (step % 4)];
      [a, d, c, b] = [d, c, b, (b + ((sum << rotation) | (sum >>> (32 - rotation)))) | 0];
    }
    [a, b, c, d].forEach((word, at) => (state[at] += word));
  }
  state.forEach((word, at) => view.setInt32(at * 4, word, true));
  return formatHex(padded.subarray(0, 16));
}
