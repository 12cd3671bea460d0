"""What follows from the weights: certainty, focused questions, sensitivity, comparison and agreement."""
