"""The renderers. Each turns the blocks of `report.section` into one form, and knows nothing of what they say."""
