# The phrases of the working paper. The translations are model-made.
year: {de: Jahr, fr: exercice}
