/** A field's name is anybody's text, and this goes into a shell. */
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export const sampleRequest = (root: string, body: string): string =>
  `curl ${quoted(`${root}/v1/pdf`)} \\\n  -H 'api_key: YOUR_KEY' \\\n  -H 'Content-Type: application/json' \\\n  -d ${quoted(body)}`;
