import envPaths from 'env-paths';

/** The user's tropsig folder, by the platform's convention. It may not exist yet. */
export function configFolder(): string {
  return envPaths('tropsig', { suffix: '' }).config;
}
