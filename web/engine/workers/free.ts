let drain: MessagePort | undefined;

/** Empties buffers at once, by sending them to a closed port. The collector would let many megabytes pile up. */
export function free(...buffers: (ArrayBufferLike | undefined)[]): void {
  if (!drain) {
    drain = new MessageChannel().port1;
    drain.close();
  }
  drain.postMessage(null, buffers.filter(Boolean) as Transferable[]);
}
