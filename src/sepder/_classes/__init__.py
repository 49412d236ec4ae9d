"""What is counted: a class's basis, its system of equations, and its sizes."""
