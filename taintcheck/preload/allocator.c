#include "preload/service.h"
