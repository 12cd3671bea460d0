"""What the expert's and the analyst's pages both use."""
