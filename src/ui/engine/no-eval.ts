import { config } from 'zod';

// The page's policy forbids making code from text, which zod would try as soon as a schema is built.
config({ jitless: true });
