from gridrel.estimation.parametric import fits_best_first


def fit_model(model, sample):
    """The fit of one model, or None where the sample does not determine it."""
    return next((fit for fit in fits_best_first(sample) if fit.curve.model == model), None)
