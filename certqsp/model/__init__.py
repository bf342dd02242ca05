"""The values that pass between the layers: claims, drafts, and numbers in either arithmetic."""
