"""The built-in host: a box of ocean in a prescribed flow, which uses the component as any model would."""
