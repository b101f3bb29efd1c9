import { connectToEngine } from './engine.js';

const HEADER = 8;

/** The engine sends output in frames: a header that ends in the length, then that many bytes. */
export async function readLogs(id: string): Promise<string> {
  const { dockerode } = (await connectToEngine()).container;
  const framed = await dockerode.getContainer(id).logs({ stdout: true, stderr: true, follow: false });
  const parts: Buffer[] = [];
  for (let at = 0; at + HEADER <= framed.length;) {
    const end = at + HEADER + framed.readUInt32BE(at + HEADER - 4);
    parts.push(framed.subarray(at + HEADER, end));
    at = end;
  }
  return Buffer.concat(parts).toString();
}
