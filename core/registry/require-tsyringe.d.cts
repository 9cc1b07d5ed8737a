export function requireTsyringe(): typeof import('tsyringe');
