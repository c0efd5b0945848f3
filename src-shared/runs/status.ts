import type { Status } from '../contract/result.ts';

export function isActive(status: Status): boolean {
  return status === 'queued' || status === 'running';
}

export function isSuccess(status: Status): boolean {
  return status === 'converged' || status === 'regularized' || status === 'boundary';
}
