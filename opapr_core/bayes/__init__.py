"""Our own reading of the answers: priors, likelihoods, the sampler, the chances and the recommendation."""
