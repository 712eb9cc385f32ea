/** The body of a worker that is sent the packed engine, and replies with it compiled. */
import { messageOf } from "../errors.ts";
import { unpack } from "./payload.ts";

self.onmessage = async ({ data: packed }: MessageEvent<string>) => {
  self.postMessage("started");
  try {
    self.postMessage({ module: await WebAssembly.compile(await unpack(packed)) });
  } catch (error) {
    self.postMessage({ reason: messageOf(error) });
  }
};
