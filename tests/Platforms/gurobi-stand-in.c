/* A stand-in for Gurobi's C library, which solves tiny bounded integer models by enumeration.
   -DVERSION_13 leaves out GRBcopyparams. -DEXPIRED and -DTRIAL give it a licence that cannot serve. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 64, OPTIMAL = 2, INFEASIBLE = 3, NO_LICENCE = 10009, TOO_LARGE = 10010 };

typedef struct { const char *error; } Env;
typedef struct { double coefficients[MOST], lower, upper; } Row;
typedef struct {
    Env *env;
    int columns, rows, sense, status, unused_columns;
    double cost[MOST], lower[MOST], upper[MOST], trial[MOST], best[MOST], constant, value;
    Row row[MOST];
} Model;

static int started, alive;

/* For the tests: how many licence environments were started, and how many are not yet freed. */
int EnvironmentsStarted(void) { return started; }
int EnvironmentsAlive(void) { return alive; }

int GRBemptyenv(Env **env) {
    *env = calloc(1, sizeof(Env));
    __sync_fetch_and_add(&alive, 1);
    return 0;
}

int GRBstartenv(Env *env) {
    __sync_fetch_and_add(&started, 1);
#ifdef EXPIRED
    env->error = "License expired 2020-01-31";
    return NO_LICENCE;
#endif
    return 0;
}

int GRBloadenv(Env **env, const char *log) { return GRBemptyenv(env) || GRBstartenv(*env); }
void GRBfreeenv(Env *env) { free(env); __sync_fetch_and_sub(&alive, 1); }
const char *GRBgeterrormsg(Env *env) { return env->error ? env->error : ""; }
Env *GRBgetenv(Model *model) { return model->env; }
int GRBfreemodel(Model *model) { free(model); return 0; }

int GRBnewmodel(Env *env, Model **model, const char *name, int columns) {
    *model = calloc(1, sizeof(Model));
    (*model)->env = env;
    (*model)->sense = 1;
    (*model)->unused_columns = columns;
    return 0;
}

int GRBaddvar(Model *model, int count, int *rows, double *values, double cost, double lower, double upper) {
    if (model->columns == MOST) return TOO_LARGE;
    model->cost[model->columns] = cost;
    model->lower[model->columns] = lower;
    model->upper[model->columns++] = upper;
    return 0;
}

static int add_row(Model *model, int count, int *columns, double *values, double lower, double upper) {
    if (model->rows == MOST) return TOO_LARGE;
    Row *row = &model->row[model->rows++];
    for (int i = 0; i < count; i++) row->coefficients[columns[i]] = values[i];
    row->lower = lower;
    row->upper = upper;
    return 0;
}

int GRBaddconstr(Model *model, int count, int *columns, double *values, char sense, double limit) {
    return add_row(model, count, columns, values, sense == '<' ? -INFINITY : limit, sense == '>' ? INFINITY : limit);
}

/* Gurobi gives a range a column of its own, and OR-Tools counts on that. */
int GRBaddrangeconstr(Model *model, int count, int *columns, double *values, double lower, double upper) {
    return add_row(model, count, columns, values, lower, upper) || GRBaddvar(model, 0, NULL, NULL, 0, 0, 0);
}

static double dot(Model *model, double *weights) {
    double sum = 0;
    for (int column = 0; column < model->columns; column++) sum += weights[column] * model->trial[column];
    return sum;
}

static void enumerate(Model *model, int column) {
    if (column < model->columns) {
        for (double value = ceil(model->lower[column]); value <= model->upper[column]; value++) {
            model->trial[column] = value;
            enumerate(model, column + 1);
        }
        return;
    }
    for (Row *row = model->row; row < model->row + model->rows; row++) {
        double activity = dot(model, row->coefficients);
        if (activity < row->lower - 1e-9 || activity > row->upper + 1e-9) return;
    }
    double value = model->constant + dot(model, model->cost);
    if (model->status != OPTIMAL || model->sense * value < model->sense * model->value) {
        model->status = OPTIMAL;
        model->value = value;
        memcpy(model->best, model->trial, sizeof model->best);
    }
}

int GRBoptimize(Model *model) {
#ifdef TRIAL
    model->env->error = "Model too large for size-limited license";
    if (model->columns + model->unused_columns > 2000) return TOO_LARGE;
#endif
    model->status = INFEASIBLE;
    enumerate(model, 0);
    return 0;
}

int GRBsetintattr(Model *model, const char *name, int value) {
    if (!strcmp(name, "ModelSense")) model->sense = value;
    return 0;
}

int GRBsetdblattr(Model *model, const char *name, double value) {
    if (!strcmp(name, "ObjCon")) model->constant = value;
    return 0;
}

int GRBsetdblattrelement(Model *model, const char *name, int column, double value) {
    if (!strcmp(name, "Obj")) model->cost[column] = value;
    if (!strcmp(name, "LB")) model->lower[column] = value;
    if (!strcmp(name, "UB")) model->upper[column] = value;
    return 0;
}

int GRBgetintattr(Model *model, const char *name, int *value) {
    *value = !strcmp(name, "Status")       ? model->status
             : !strcmp(name, "SolCount")   ? model->status == OPTIMAL
             : !strcmp(name, "NumVars")    ? model->columns
             : !strcmp(name, "NumConstrs") ? model->rows
                                           : 0;
    return 0;
}

int GRBgetdblattr(Model *model, const char *name, double *value) {
    *value = strstr(name, "Obj") ? model->value : 0;
    return 0;
}

int GRBgetdblattrarray(Model *model, const char *name, int first, int count, double *values) {
    memcpy(values, model->best + first, count * sizeof(double));
    return 0;
}

#define IGNORED(name) int GRB##name(void) { return 0; }
#ifndef VERSION_13
IGNORED(copyparams)
#endif
IGNORED(setparam) IGNORED(setintparam) IGNORED(setdblparam) IGNORED(setstrparam) IGNORED(resetparams)
IGNORED(updatemodel) IGNORED(setcallbackfunc) IGNORED(terminate) IGNORED(setintattrelement)

/* OR-Tools looks these up, and Trap's solves must not reach them. */
#define UNUSED(name) void GRB##name(void) { abort(); }
UNUSED(addconstrs) UNUSED(addgenconstrAbs) UNUSED(addgenconstrAnd) UNUSED(addgenconstrIndicator)
UNUSED(addgenconstrMax) UNUSED(addgenconstrMin) UNUSED(addgenconstrOr) UNUSED(addqconstr) UNUSED(addqpterms)
UNUSED(addsos) UNUSED(addvars) UNUSED(cbcut) UNUSED(cbget) UNUSED(cblazy) UNUSED(cbsolution) UNUSED(chgcoeffs)
UNUSED(computeIIS) UNUSED(delconstrs) UNUSED(delgenconstrs) UNUSED(delq) UNUSED(delqconstrs) UNUSED(delsos)
UNUSED(delvars) UNUSED(discardmultiobjenvs) UNUSED(getcharattrarray) UNUSED(getcharattrelement)
UNUSED(getdblattrelement) UNUSED(getdblparam) UNUSED(getdblparaminfo) UNUSED(getintattrarray)
UNUSED(getintattrelement) UNUSED(getintparam) UNUSED(getintparaminfo) UNUSED(getmultiobjenv) UNUSED(getnumparams)
UNUSED(getparamname) UNUSED(getparamtype) UNUSED(getstrattr) UNUSED(getstrparam) UNUSED(getstrparaminfo)
UNUSED(getvars) UNUSED(isattravailable) UNUSED(platform) UNUSED(setcharattrarray) UNUSED(setcharattrelement)
UNUSED(setcharattrlist) UNUSED(setdblattrarray) UNUSED(setdblattrlist) UNUSED(setintattrarray)
UNUSED(setintattrlist) UNUSED(setobjectiven) UNUSED(setstrattr) UNUSED(version) UNUSED(write)
