/* The small picture of a fault. */
#pragma once

#include "suite/merge/scene.h"

#include <stdio.h>

/* Writes an SVG element, or nothing if the report names no area. */
void put_picture(FILE *out, const Scene *scene);
