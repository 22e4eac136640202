// One line for each change, without commit ids.
module.exports = {
  getReleaseLine: async ({ summary }) => `- ${summary.trim().replace(/\s*\n\s*/g, ' ')}`,
  getDependencyReleaseLine: async (_changesets, updated) =>
    updated.length === 0 ? '' : `- Uses ${updated.map(({ name, newVersion }) => `${name} ${newVersion}`).join(', ')}.`,
};
