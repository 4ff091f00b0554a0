"""What needs a chip's own hardware: step train, quadrature count, clocked input."""
