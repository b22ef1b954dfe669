/* Gives back the pages of the shadow that hold no mark. Each store writes to the shadow, so without
   this a program full of numbers would need twice its memory. */
#pragma once

void shadow_release_init(void);
