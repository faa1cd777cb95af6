import { createRouter, createWebHashHistory } from 'vue-router'
import CompareScreen from '../compare/CompareScreen.vue'
import RunScreen from '../run/RunScreen.vue'
import RunsScreen from '../runs/RunsScreen.vue'
import SetupScreen from '../setup/SetupScreen.vue'
import StartScreen from '../start/StartScreen.vue'

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', name: 'start', component: StartScreen },
    { path: '/setup', name: 'setup', component: SetupScreen },
    { path: '/runs', name: 'runs', component: RunsScreen },
    { path: '/runs/:id', name: 'result', component: RunScreen, props: true },
    { path: '/compare', name: 'compare', component: CompareScreen },
    { path: '/:unknown(.*)', redirect: '/' },
  ],
})
