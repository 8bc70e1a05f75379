"""The public API. It imports the rest only when it is called, so `import wemi` costs nothing."""
