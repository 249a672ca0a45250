"""The published life-cycle and management steps."""
