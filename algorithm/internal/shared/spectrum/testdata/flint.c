/* Times FLINT's characteristic polynomial of a random symmetric matrix, in processor seconds.
 *
 *     cc -O2 flint.c -lflint -lgmp && ./a.out SIZE LOW HIGH
 *
 * Entries are uniform from LOW to HIGH. With 0 and 1 the diagonal is zero, as for a graph. */
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int count, char **arguments) {
    if (count != 4) {
        fputs("usage: flint SIZE LOW HIGH\n", stderr);
        return 2;
    }
    long size = atol(arguments[1]), low = atol(arguments[2]), high = atol(arguments[3]);
    int graph = low == 0 && high == 1;
    fmpz_mat_t x;
    fmpz_poly_t phi;
    fmpz_mat_init(x, size, size);
    fmpz_poly_init(phi);
    for (long i = 0; i < size; i++)
        for (long j = 0; j <= i - graph; j++) {
            long entry = low + rand() % (high - low + 1);
            fmpz_set_si(fmpz_mat_entry(x, i, j), entry);
            fmpz_set_si(fmpz_mat_entry(x, j, i), entry);
        }
    clock_t start = clock();
    fmpz_mat_charpoly(phi, x);
    printf("%.3f s\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    return 0;
}
