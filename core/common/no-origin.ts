/** This stands in for an origin that no one has stated. By RFC 6761 it never resolves. */
export const NO_ORIGIN = 'http://origin.invalid';
