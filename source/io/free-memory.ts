let closedPort: InstanceType<typeof MessagePort> | undefined;

/**
 * Frees the buffers now, and not at some later garbage collection. Node 20 has no `ArrayBuffer.prototype.transfer`, but
 * memory that is sent to a closed port is freed just the same.
 */
export function free(buffers: ArrayBuffer[]): void {
	if (!closedPort) (closedPort = new MessageChannel().port1).close();
	closedPort.postMessage(undefined, buffers);
}
