cmake_minimum_required(VERSION 3.20)
project(dice C)

find_program(M2C m2c REQUIRED)

add_custom_command(
  OUTPUT scoring.c
  BYPRODUCTS scoring.h
  COMMAND ${M2C} emit ${PROJECT_SOURCE_DIR}/rules --library
          -o scoring.c --header scoring.h --depfile scoring.d
  DEPENDS ${PROJECT_SOURCE_DIR}/rules
  DEPFILE scoring.d
  VERBATIM)

add_executable(dice main.c ${PROJECT_BINARY_DIR}/scoring.c)
target_include_directories(dice PRIVATE ${PROJECT_BINARY_DIR})
