#!/bin/sh
# Runs a suite as a Slurm job array, one shard on each node:
#
#   sbatch study.sbatch SUITE DIR
#
# umst must be on the PATH, and DIR on a file system that the nodes share. When the array has ended,
# `umst report DIR` merges the shards. If it names missing runs, submit the same line again.

#SBATCH --job-name=umst-study
#SBATCH --array=0-3
#SBATCH --time=04:00:00
# A node of its own keeps other jobs from disturbing the times.
#SBATCH --exclusive

exec umst study "${1:?name a suite}" --out "${2:?name a folder}"
