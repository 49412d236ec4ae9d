/* Runs passes on the path named by PATH_FILE, without Python, for simulators and profilers.
   Usage: one_path N PASSES. It prints b_N modulo the prime. */
#include PATH_FILE

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count != 3) return 2;
    int n = atoi(arguments[1]), stop = 0, row;
    sepder_job job = {n, 1, 70368743669761, NULL, calloc(n + 1, 8), &stop, &row, 0, NULL};
    job.workspace = calloc(layout_of(n, 1).end + LINE_BYTES, 1);
    for (int passes = atoi(arguments[2]); passes > 0; passes--) PASS_NAME(&job);
    printf("%llu\n", (unsigned long long)job.residues[n]);
}
