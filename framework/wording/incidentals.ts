const INCIDENTAL =
  /[\w.+-]{1,64}@[\w.-]+|\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b|\b[\da-f]{8,}\b|\d{4,}|\d+(?= ?ms\b)/gi;

/** Blanks what differs between two occurrences of one cause: mail addresses, ids, ports and durations. */
export function withoutIncidentals(message: string): string {
  return message.replace(INCIDENTAL, '#');
}
