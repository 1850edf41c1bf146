"""The pipes on the floor plans: each floor's scene, its sheets at true scale, the riser diagram, and DXF layers."""
