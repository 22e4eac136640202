// The apps list what they bundle as dependencies, so that a change to it bumps their versions. Their tarballs must not.
const IS_BUNDLED = {
  '@tropsig/cli': () => true,
  '@tropsig/server': (name) => name === '@tropsig/playground',
};

module.exports = {
  hooks: {
    beforePacking({ dependencies = {}, devDependencies: _, ...manifest }) {
      const needed = Object.entries(dependencies).filter(([name]) => !IS_BUNDLED[manifest.name]?.(name));
      return needed.length > 0 ? { ...manifest, dependencies: Object.fromEntries(needed) } : manifest;
    },
  },
};
