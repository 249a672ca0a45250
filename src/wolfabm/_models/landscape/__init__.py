"""Sites, the distances between them, and maps of them. It knows nothing of wolves."""
