import { z } from 'zod';

// The content security policy forbids compiling code, and reports even the attempt.
z.config({ jitless: true });
