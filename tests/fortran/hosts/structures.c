/* Calls the functions of frazil_kernel.h that take a structure, as terms.f90 calls their Fortran twins. */
#include <frazil_kernel.h>
#include <stdio.h>
#include <string.h>

enum { NX = 9, NY = 7, NZ = 6, COLUMNS = NX * NY, N = COLUMNS * NZ };
static struct {
    double SA[N], h[N], w[N], CT[N], p[N], mass[N], mask[N];
} in;
static double out[7 * N], z[N], dz[N], rho[N], *const a = out, *const b = out + N, *const c = out + 2 * N;
static int first[COLUMNS], last[COLUMNS];
static char message[FRAZIL_MESSAGE_SIZE];

static void put(const char *label, int status, size_t count)
{
    char name[64];
    snprintf(name, sizeof name, "%s.out", label);
    FILE *file = fopen(name, "wb");
    fwrite(out, sizeof *out, count, file);
    fclose(file);
    printf("%s|%d|%s\n", label, status, message);
    for (int i = 0; i < 3 * N; i++)
        out[i] = -7;
}

#define ON_THE_TILE(x) x.shape[0] = NZ, x.shape[1] = NY, x.shape[2] = NX, x.mask = in.mask, x.vertical_axis = 0
#define IN_METRES(x) x.host.pressure = "height", x.host.layers = "thickness", x.host.density = 1030, x.p = z

int main(void)
{
    static const double radius[] = {2e-4, 5e-4, 1e-3};
    FILE *file = fopen("water.bin", "rb");
    if (fread(&in, sizeof in, 1, file) != 1)
        return 1;
    for (int i = 0; i < N; i++) {
        z[i] = -in.p[i], dz[i] = in.mass[i] / 1024, rho[i] = 1027;
        first[i % COLUMNS] = (i % NX + 1) % 2, last[i % COLUMNS] = (i % NX + i % COLUMNS / NX + 2) % (NZ + 1) - 1;
    }

    frazil_export_arguments e = FRAZIL_EXPORT_DEFAULTS;
    put("lacking", frazil_export_with(&e, message), 0);
    ON_THE_TILE(e), IN_METRES(e);
    e.host.temperature = "potential", e.host.salinity = "practical", e.host.heat_capacity = 3974;
    e.SA = a, e.CT = b, e.water = c, e.cell_mass = dz, e.halo[1] = 1, e.halo[2] = 2;
    memcpy(a, in.SA, sizeof in.SA), memcpy(b, in.CT, sizeof in.CT);
    put("export", frazil_export_with(&e, message), 3 * N);
    e.halo[1] = e.halo[2] = 0, e.heat_of_fusion = 3.337e5, e.ice_salinity = 4, e.max_fraction = 1e-3;
    memcpy(a, in.SA, sizeof in.SA), memcpy(b, in.CT, sizeof in.CT);
    put("receiver", frazil_export_with(&e, message), 3 * N);
    memset(&e, 0, sizeof e);
    put("zeroed", frazil_export_with(&e, message), 0);

    frazil_equilibrate_arguments s = FRAZIL_EQUILIBRATE_DEFAULTS;
    ON_THE_TILE(s), IN_METRES(s);
    s.SA_bulk = in.SA, s.h_pot_bulk = in.h, s.SA = a, s.CT = b, s.w_Ih = c, s.first_level = first, s.last_level = last;
    put("levels", frazil_equilibrate_with(&s, message), 3 * N);

    frazil_bulk_properties_arguments m = FRAZIL_BULK_PROPERTIES_DEFAULTS;
    frazil_bulk_density_arguments d = FRAZIL_BULK_DENSITY_DEFAULTS;
    ON_THE_TILE(m), ON_THE_TILE(d);
    m.SA = d.SA = in.SA, m.w_Ih = d.w_Ih = in.w, m.p = d.p = in.p;
    m.CT = in.CT, m.SA_bulk = a, m.h_pot_bulk = b, d.rho = rho, d.rho_bulk = c;
    put("bulk", frazil_bulk_properties(&m, message) + frazil_bulk_density(&d, message), 3 * N);

    frazil_rise_arguments r = FRAZIL_RISE_DEFAULTS;
    ON_THE_TILE(r), IN_METRES(r);
    r.SA_bulk = a, r.h_pot_bulk = b, r.w_Ih = c, r.cell_mass = dz, r.dt = 600, r.w_classes = out + 3 * N;
    r.crystals.classes = 3, r.crystals.radius = radius;
    memcpy(a, in.SA, 3 * sizeof in.SA);
    put("rise", frazil_rise(&r, message), 6 * N);

    frazil_grow_arguments g = FRAZIL_GROW_DEFAULTS;
    ON_THE_TILE(g);
    g.SA_bulk = in.SA, g.h_pot_bulk = in.h, g.p = in.p, g.SA = a, g.CT = b, g.w_Ih = c, g.dt = 10;
    g.w_classes = out + 3 * N, g.memory = out + 6 * N, g.crystals = r.crystals;
    put("grow", frazil_grow(&g, message), 7 * N);

    static double classes[3 * N], memory[N];
    frazil_grow_and_rise_arguments t = FRAZIL_GROW_AND_RISE_DEFAULTS;
    ON_THE_TILE(t), IN_METRES(t);
    t.SA_bulk = a, t.h_pot_bulk = b, t.SA = c, t.CT = out + 3 * N, t.w_Ih = out + 4 * N, t.cell_mass = dz, t.dt = 600;
    t.w_classes = classes, t.memory = memory, t.crystals = r.crystals, t.growth.seed_radius = 3e-4;
    memcpy(a, in.SA, 2 * sizeof in.SA);
    put("grow_and_rise", frazil_grow_and_rise(&t, message), 3 * N);
    return 0;
}
