"""What the scripts are made of. It needs Linux or macOS, and no other package."""
