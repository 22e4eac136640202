// One item for each change, without commit ids. Its further paragraphs and lists are indented under it.
module.exports = {
  getReleaseLine: async ({ summary }) => `- ${summary.trim().replace(/\n(?=.)/g, '\n  ')}`,
  async getDependencyReleaseLine(_changesets, updated) {
    const used = updated.filter((it) => it.newVersion).map(({ name, newVersion }) => `${name} ${newVersion}`);
    return used.length === 0 ? '' : `- Uses ${used.join(', ')}.`;
  },
};
