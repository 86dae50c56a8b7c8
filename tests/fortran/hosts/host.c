/* Calls everything in frazil_kernel.h. It is compiled as C, and as C++. */
#include <frazil_kernel.h>
#include <stdio.h>
#include <string.h>

enum { COLUMNS = 63, LEVELS = 6, N = COLUMNS * LEVELS };
static struct {
    double SA[N], h[N], w[N], CT[N], p[N], mass[N], mask[N];
} in;
static double out[3 * N], maps[6 * COLUMNS];
static char message[FRAZIL_MESSAGE_SIZE];

static void put(const char *label, int status, const double *values, size_t count)
{
    char name[100];
    snprintf(name, sizeof name, "%s.out", label);
    FILE *file = fopen(name, "wb");
    fwrite(values, sizeof *values, count, file);
    fclose(file);
    printf("%s|%d|%s\n", label, status, message);
}

static void clear(void)
{
    for (int i = 0; i < 3 * N; i++)
        out[i] = -7;
}

int main(void)
{
    double *a = out, *b = out + N, *c = out + 2 * N, cp0 = FRAZIL_CP0;
    FILE *file = fopen("water.bin", "rb");
    if (fread(&in, sizeof in, 1, file) != 1)
        return 1;
    put("cp0", 0, &cp0, 1);
    clear();
    put("equilibrate", frazil_equilibrate(N, in.SA, in.h, in.p, a, b, c, in.mask, 0, message), out, 3 * N);
    put("poly", frazil_equilibrate(N, in.SA, in.h, in.p, a, b, c, in.mask, FRAZIL_POLY, NULL), out, 3 * N);
    put("no_mask", frazil_equilibrate(N, in.SA, in.h, in.p, a, b, c, NULL, 0, message), out, 0);
    put("null", frazil_equilibrate(N, in.SA, NULL, in.p, a, b, c, NULL, 0, message), out, 0);
    put("empty", frazil_equilibrate(0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, message), out, 0);

#define PUT(function, results, ...) put(#function, frazil_##function(N, __VA_ARGS__), out, results * N)
    PUT(t_freezing, 1, in.SA, in.p, 0.5, a);
    PUT(t_freezing_first_derivatives, 2, in.SA, in.p, 0.5, a, b);
    PUT(CT_freezing, 1, in.SA, in.p, 0.5, a, 0);
    PUT(CT_freezing_first_derivatives, 2, in.SA, in.p, 0.5, a, b, 0);
    PUT(pot_enthalpy_ice_freezing, 1, in.SA, in.p, a, 0);
    PUT(pot_enthalpy_ice_freezing_first_derivatives, 2, in.SA, in.p, a, b, 0);
    PUT(SA_freezing_from_t, 1, in.CT, in.p, 0.5, a);
    PUT(SA_freezing_from_CT, 1, in.CT, in.p, 0.5, a, 0);

    frazil_export_results results;
    memset(&results, 0, sizeof results);
    clear();
    results.dt = 600, results.dSA_dt = a, results.dCT_dt = b, results.water = c;
    put("tendencies", frazil_export(1, LEVELS, COLUMNS, in.SA, in.CT, in.p, in.mass, in.mask, 0, &results, message), out, 3 * N);

    results.dSA_dt = results.dCT_dt = NULL;
    results.ice_mass = maps, results.ice_enthalpy = maps + COLUMNS, results.salt = maps + 2 * COLUMNS;
    results.heat = maps + 3 * COLUMNS, results.latent_heat = maps + 4 * COLUMNS;
    results.melt_potential = maps + 5 * COLUMNS, results.melt_depth = 10;
    memcpy(a, in.SA, sizeof in.SA), memcpy(b, in.CT, sizeof in.CT);
    put("export", frazil_export(1, LEVELS, COLUMNS, a, b, in.p, in.mass, in.mask, 0, &results, message), out, 3 * N);
    put("export_maps", 0, maps, 6 * COLUMNS);

    /* [cell][k], with the bottom first */
    static double mesh[5][N];
    const double *fields[5] = {in.SA, in.CT, in.p, in.mass, in.mask};
    for (int f = 0; f < 5; f++)
        for (int i = 0; i < N; i++)
            mesh[f][i % COLUMNS * LEVELS + LEVELS - 1 - i / COLUMNS] = fields[f][i];
    int options = FRAZIL_TOP_LAST | FRAZIL_HEAT_ONLY;
    int status = frazil_export(COLUMNS, LEVELS, 1, mesh[0], mesh[1], mesh[2], mesh[3], mesh[4], options, NULL, message);
    for (int i = 0; i < 2 * N; i++)
        out[i] = mesh[i / N][i % COLUMNS * LEVELS + LEVELS - 1 - i % N / COLUMNS];
    put("heat_only", status, out, 2 * N);
    return 0;
}
