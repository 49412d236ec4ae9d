"""What `sepder bench` and `sepder info` report."""
