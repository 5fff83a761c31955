"""What benchmark.py and soak.py are made of. It needs Linux or macOS, and no other package."""
