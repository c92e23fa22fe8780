// Errors, in words for the user.

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The server's messages have no capital and no full stop. */
export function sentence(message: string): string {
  return message.charAt(0).toUpperCase() + message.slice(1) + (message.endsWith('.') ? '' : '.');
}
