"""Made-up and published examples: the demo, simulated experts, and the paper's figures."""
