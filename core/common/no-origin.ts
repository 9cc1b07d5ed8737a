/** A placeholder for an origin that is not configured. RFC 6761 guarantees that it never resolves. */
export const NO_ORIGIN = 'http://origin.invalid';
