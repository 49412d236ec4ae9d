"""What exact terms show: the paper's asymptotics, and the singularities."""
