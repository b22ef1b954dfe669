/* Adds XML files that were written earlier to the results. */
#pragma once

/* Fails if a path does not exist. */
void check_xml_paths(char **paths);
/* Each path is a file, or a folder to search for files that end in .xml. */
void merge_xml_files(char **paths);
