<template>
  <main><h1>Helmholtz Workbench</h1></main>
</template>
